"""Documents from files and folders, whatever their format and the names of their columns."""

from analyzer_service.inputs.documents.choice import ColumnOptions
from analyzer_service.inputs.documents.document import Document
from analyzer_service.inputs.documents.reading import read_documents

__all__ = ["ColumnOptions", "Document", "read_documents"]
