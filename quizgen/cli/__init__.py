"""The command line: read arguments, call the library, print."""

import gc
import sys
import warnings

import typer

from quizgen.cli import authoring, export, laboratory, papers, questions, study
from quizgen.cli.console import COMMAND, prepare_streams, print_notices
from quizgen.errors import QuizgenError

app = typer.Typer(
    help="Generate and grade GATE/ESE-style problems on soil consolidation.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("paper")(papers.paper)
app.command("grade")(papers.grade)
app.command("serve")(study.serve)
app.command("practice")(study.practice)
app.command("export")(export.export)
app.command("list")(questions.list_templates)
app.command("show")(questions.show)
app.command("solve")(questions.solve)
app.command("oedometer")(laboratory.oedometer)
app.command("new")(authoring.new)
app.command("laws")(authoring.laws)
app.command("check")(authoring.check)


def main(arguments: list[str] | None = None) -> None:
    gc.set_threshold(10_000)  # a class is millions of small objects, which need not be swept often
    prepare_streams()
    warnings.showwarning = lambda message, *_, **__: print_notices([str(message)])
    try:
        app(arguments, prog_name=COMMAND)
    except QuizgenError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
