"""The `fretlife` command. Each subcommand imports only what it needs, so that the command starts quickly."""

import argparse
import atexit
import gc
import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from fretlife.errors import AnalysisError, InputError
from fretlife.version import __version__


def _run(args: argparse.Namespace) -> int:
    from fretlife.postprocess.report_figures import DRAWING_MODULE
    from fretlife.runs.spare_process import spare_process

    with spare_process(DRAWING_MODULE, 1 if args.no_report else args.jobs) as helper:
        return _solve_and_write(args, helper)


def _solve_and_write(args: argparse.Namespace, helper: Callable[..., object] | None) -> int:
    from fretlife.postprocess import terminal, warning_groups
    from fretlife.postprocess.display import system_of
    from fretlife.postprocess.ownership import Manifest
    from fretlife.postprocess.progress import progress_display
    from fretlife.postprocess.writer import write_result
    from fretlife.runs.runner import run_case

    folder = args.out or Path("results", args.case.stem)
    if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
        raise InputError(f"--out {folder} cannot be a folder, because that path or one of its parents is a file")
    Manifest.read(folder).check_free(["result.json"] if args.no_report else ["result.json", "report.html"])
    with progress_display() as progress:
        result = run_case(
            args.case, jobs=args.jobs, scheduler=args.scheduler, store=folder / ".points", progress=progress
        )
        progress("Writing", 0, 1)
        written = write_result(result, folder, report=not args.no_report, units=args.units, helper=helper)
    if args.json:
        print(result.to_json())
    else:
        terminal.show(result, args.units or system_of(result))
        print(f"{'Result' if args.no_report else 'Report'}: {written}", flush=True)
    for warning in result.warnings if args.json else warning_groups.lines(result):
        print(f"warning: {warning}", file=sys.stderr)
    # A search succeeds if it finds a best point, even if other points fail. A sweep needs every point.
    succeeded = result.summary.get("found", not result.summary.get("failed_points"))
    return 0 if succeeded else 3


def _new(args: argparse.Namespace) -> int:
    from fretlife.runs.examples import examples, write_example

    if args.kind is None:
        print(*(f"{name:19} {title}" for name, title in examples().items()), sep="\n")
        print("\nWrite one with: fretlife new NAME")
        return 0
    written = write_example(args.kind, args.file or Path(f"{args.kind}.toml"))
    print(f"Wrote {', '.join(map(str, written))}\nRun it with: fretlife run {written[0]}")
    return 0


def _materials(args: argparse.Namespace) -> int:
    from fretlife.materials.listing import library_lines, material_lines

    print(*(material_lines(args.name) if args.name else library_lines()), sep="\n")
    return 0


def _schema(args: argparse.Namespace) -> int:
    import json

    from fretlife.runs.case_schema import case_schema

    print(json.dumps(case_schema(), indent=1))
    return 0


def _check(args: argparse.Namespace) -> int:
    from fretlife.postprocess import terminal
    from fretlife.runs.runner import check_case

    readings, notices = check_case(args.case)
    terminal.show_readings(readings)
    print(f"{args.case} is valid.", flush=True)
    if args.draw:
        _draw(args.case, args.draw)
    for text in dict.fromkeys(notice.text for notice in notices):
        print(f"warning: {text}", file=sys.stderr)
    return 0


def _draw(case: Path, target: Path) -> None:
    from fretlife.postprocess.drawings import draw_drawing
    from fretlife.runs.document import Document
    from fretlife.runs.runner import drawing_of

    if target.suffix.lower() != ".png":
        raise InputError(f"--draw {target}: the name must end in .png")
    system = str(Document.open(case).content.get("units")).strip().lower()
    target.write_bytes(draw_drawing(drawing_of(case), "us" if system == "us" else "si"))
    print(f"Drawing: {target}", flush=True)


def _validate(args: argparse.Namespace) -> int:
    from fretlife.postprocess.progress import progress_display
    from fretlife.validation import page, recompute

    with progress_display() as progress:
        groups = recompute(progress)
    print(page(groups))
    return 0 if all(reference.is_acceptable for references in groups.values() for reference in references) else 3


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fretlife",
        description="Fatigue of notched parts, rough surfaces, fretting contacts and coiled tubing.",
        epilog="Exit status: 0 on success, 2 for bad input, 3 for an analysis that failed.",
    )
    parser.add_argument("--version", action="version", version=f"fretlife {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser("run", help="run a case and write its results and report")
    run.add_argument("case", type=Path, metavar="CASE.toml", help="the case file to run")
    run.add_argument("--out", type=Path, metavar="DIR", help="folder for the results (default: results/CASE)")
    run.add_argument("--no-report", action="store_true", help="do not write the report, its figures or the field files")
    run.add_argument("--json", action="store_true", help="print result.json instead of a table")
    run.add_argument(
        "--units", choices=["si", "us"], help="units of the table and the report (default: the case's, or si)"
    )
    where = run.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs",
        type=int,
        metavar="N",
        help="number of processes for a sweep, a search or variants (default: one for each core)",
    )
    where.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run a sweep, a search or the history of a large mesh on this Dask scheduler",
    )
    run.set_defaults(action=_run)

    new = commands.add_parser("new", help="write a commented example case, with any data that it needs")
    new.add_argument(
        "kind", nargs="?", metavar="KIND", help="the name of a kind or of another example; leave it out to list them"
    )
    new.add_argument("file", type=Path, nargs="?", metavar="FILE", help="the case file to write (default: KIND.toml)")
    new.set_defaults(action=_new)

    check = commands.add_parser("check", help="validate a case, and show how its files are read, without solving")
    check.add_argument("case", type=Path, metavar="CASE.toml", help="the case file to check")
    check.add_argument(
        "--draw", type=Path, metavar="FILE.png", help="draw the section of a part or a joint, and write it to this file"
    )
    check.set_defaults(action=_check)

    materials = commands.add_parser("materials", help="list the library's materials, or show one with its sources")
    materials.add_argument(
        "name", nargs="?", metavar="NAME", help="the material to show; leave it out to list them all"
    )
    materials.set_defaults(action=_materials)

    schema = commands.add_parser("schema", help="print a JSON Schema, with which editors complete and check a case")
    schema.set_defaults(action=_schema)

    validate = commands.add_parser(
        "validate", help="compare fretlife with every published and analytical reference value"
    )
    validate.set_defaults(action=_validate)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or with those of this process, and return its exit status."""
    for stream in sys.stdout, sys.stderr:  # a legacy console lacks the Greek letters
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    args = _parser().parse_args(argv)
    gc.set_threshold(100_000)  # importing SciPy makes many objects and no garbage, so collect rarely
    atexit.register(gc.freeze)  # skip the last collection, which would take a tenth of a second
    try:
        return args.action(args)
    except BrokenPipeError:
        return 0
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except AnalysisError as error:
        print(f"analysis failed: {error}", file=sys.stderr)
        return 3
    except MemoryError:
        from fretlife._util.machine import OUT_OF_MEMORY

        print(f"analysis failed: {OUT_OF_MEMORY}", file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        return 130
