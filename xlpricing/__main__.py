import sys

from xlpricing.cli import main

sys.exit(main())
