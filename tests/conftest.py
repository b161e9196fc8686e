import signal

from lazymc._data.limits import Limits

# A shell starts a background job with Ctrl-C ignored, which the tests and their children would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption(
        "--eager-threads",
        action="store_true",
        help="start all of a call's `threads` at once, since most graphs here are too small to pay for them",
    )


def pytest_configure(config):
    Limits.eager_if_told = config.getoption("--eager-threads")
