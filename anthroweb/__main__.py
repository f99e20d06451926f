import sys

from anthroweb.cli import main

sys.exit(main())
