"""`python -m zhat` is the command line."""

import os
import sys

from ._errors import ZhatError
from ._process import launcher

try:
    words = launcher()
except ZhatError as missing:
    sys.exit(f"Error: {missing}")
os.execvp(words[0], words + sys.argv[1:])
