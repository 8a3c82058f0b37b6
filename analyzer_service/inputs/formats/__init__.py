"""A reader for each kind of file. Each gives records, and leaves their meaning to its caller."""
