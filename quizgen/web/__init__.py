"""The browser application: read a request, call the library, fill a page."""
