import platform

import numpy
import QuantLib

from benchmarks.excel_path import excel_path
from benchmarks.peers import against_pyield, against_quantlib
from benchmarks.scaling import scaling

print(f"Python {platform.python_version()}, NumPy {numpy.__version__}, QuantLib {QuantLib.__version__}")
print("\n| measure | times | result | target |\n|---|---|---|---|")
for benchmark in (against_quantlib, against_pyield, excel_path, scaling):
    for line in benchmark():
        print(line, flush=True)
