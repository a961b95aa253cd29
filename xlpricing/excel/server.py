"""The process that the add-in starts: xlwings' COM server, under the class id that it is given."""

import os
import sys

if __name__ == "__main__":
    # Excel's current folder is often a workbook's. Leave it before anything can load a library from there.
    os.chdir(sys.prefix)
    from xlwings.com_server import serve

    serve(sys.argv[1])
