site_name: fuseframe
site_description: Performance-based design and optimization of steel frames with seismic fuses
use_directory_urls: false  # so that site/index.html works with no server

theme:
  name: mkdocs
  navigation_depth: 3
  highlightjs: false  # it would be fetched from the network
extra_css: [manual.css]

validation:  # with --strict, each of these fails the build
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: google
            docstring_section_style: list
            heading_level: 3
            show_root_toc_entry: false
            show_if_no_docstring: true  # a result's fields are its JSON keys, described or not
            show_signature_annotations: true
            separate_signature: true
            show_source: false

not_in_nav: /index.md  # the site's name links to it
nav:
  - Guide:
      - Tutorial: guide/tutorial.md
      - Sizing a frame: guide/design-methods.md
      - Targets and verdicts: guide/assessment.md
      - Ground-motion files: guide/records.md
      - Spectra and scaling: guide/hazard.md
      - Tables from spreadsheets: guide/tables.md
      - The search: guide/search.md
      - Runs: guide/runs.md
      - Single analyses, and export: guide/analyses.md
      - Choosing a system: guide/choose.md
      - Studies: guide/studies.md
      - Running on a cluster: guide/cluster.md
  - Systems:
      - All the systems: systems/index.md
      - Eccentrically braced frames: systems/ebf.md
      - Truss moment frames:
          - Vierendeel and X-diagonal segments: systems/truss-frames.md
          - Aluminium shear links: systems/aluminium-link.md
      - Braced frames with devices:
          - What they share: systems/braced-frames.md
          - Pins: systems/inerd-pin.md
          - U-plates: systems/inerd-u.md
          - Triangular plates: systems/trsh.md
          - Crescent plates: systems/mssh.md
          - Self-centring devices: systems/self-centring.md
          - Modified braces: systems/cbf-modified-brace.md
      - Moment frames with fuses:
          - What they share: systems/moment-frames.md
          - Link columns: systems/link-columns.md
          - Beam splices: systems/beam-splices.md
          - Dual frames: systems/dual-frames.md
  - Reference:
      - Glossary: reference/glossary.md
      - Commands: reference/commands.md
      - Problem and design files: reference/problem-files.md
      - Python API: reference/api.md
      - Sections and grades: reference/sections.md
      - The Eurocodes: reference/eurocodes.md
      - The engines: reference/engines.md
  - Validation:
      - Overview and sources: validation/index.md
      - Beside Mushtaq (2019): validation/mushtaq.md
      - Published buildings: validation/buildings.md
      - The examples, optimized: validation/examples.md
      - Performance: validation/performance.md
  - Development:
      - Architecture: development/architecture.md
      - Add a system: development/add-a-system.md
      - Add a code or an edition: development/add-a-code.md
