"""Reading files as people save them. Every reader decodes through `decoding`."""
