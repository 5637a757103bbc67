"""The same FrameModel in OpenSeesPy, which only ever runs in worker processes."""
