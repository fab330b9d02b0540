"""Run the benchmarks that are named, or all of them: `python -m benchmarks [NAME...]`."""

import subprocess
import sys
from pathlib import Path


def main(names: list[str]) -> int:
    files = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    known = [file.stem for file in files if "\ndef main(" in file.read_text(encoding="utf-8")]
    if unknown := set(names) - set(known):
        print(f"no benchmark is called {min(unknown)}: {', '.join(known)}", file=sys.stderr)
        return 2
    failed = []
    for name in names or known:
        print(f"\n== {name}", flush=True)
        # A process each, so that none is measured in the memory that another left.
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    print(f"\nFloors are missed in: {', '.join(failed)}." if failed else "\nEvery floor holds.")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
