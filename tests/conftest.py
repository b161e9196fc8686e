import signal

from lazymc._data.limits import Limits

# A shell starts a background job with Ctrl-C ignored, which the tests and their children would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

# The graphs here are too small to pay for threads, yet a test that names a number of them means to use them.
Limits.eager_if_told = True
