"""All the papers in one PDF, each starting on a fresh sheet when printed on both sides."""

import io

from pypdf import PdfReader, PdfWriter


class PrintRun:
    def __init__(self) -> None:
        self._writer = PdfWriter()

    def add(self, pdf: bytes) -> None:
        pages = PdfReader(io.BytesIO(pdf)).pages
        for page in pages:
            self._writer.add_page(page)
        if len(pages) % 2:
            self._writer.add_blank_page()

    def pdf(self) -> bytes:
        buffer = io.BytesIO()
        self._writer.write(buffer)
        return buffer.getvalue()
