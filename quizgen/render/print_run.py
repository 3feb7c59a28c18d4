"""Several PDFs joined into one."""

import io

from pypdf import PdfReader, PdfWriter


class PrintRun:
    """With `fresh_sheets`, each starts on a new sheet even when printed on both sides."""

    def __init__(self, fresh_sheets: bool) -> None:
        self._writer, self._fresh_sheets = PdfWriter(), fresh_sheets
        self.count = 0

    def add(self, pdf: bytes) -> None:
        reader = PdfReader(io.BytesIO(pdf))
        for page in reader.pages:
            self._writer.add_page(page)
        if self._fresh_sheets and len(reader.pages) % 2:
            self._writer.add_blank_page()
        self._writer.reset_translation(reader)  # or the writer keeps every reader alive
        self.count += 1

    def pdf(self) -> bytes:
        buffer = io.BytesIO()
        self._writer.write(buffer)
        return buffer.getvalue()
