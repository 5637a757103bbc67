"""Upper limits on the size of input. Each is well above real use, and docs/reference/problem-files.md lists them."""

MEGABYTE = 2**20

MOST_STOREYS = 100
MOST_BAYS = 12
MOST_CASES = 2_000  # of a study
LARGEST_TEXT_FILE = 10 * MEGABYTE  # a problem, a design or a table
MOST_TABLE_ROWS = 20_000
MOST_TABLE_COLUMNS = 500
LARGEST_WORKBOOK = 200 * MEGABYTE  # unpacked

# Ground motions. docs/guide/records.md lists these.
MOST_RECORDS = 5_000  # files, and also channels
MOST_SAMPLES = 1_000_000  # in one channel
MOST_VALUES_IN_A_TABLE = 8_000_000  # of several channels
MOST_SAMPLES_IN_ALL = 50_000_000
LARGEST_RECORD_FILE = 50 * MEGABYTE
LARGEST_ARCHIVE = 1_000 * MEGABYTE  # unpacked
