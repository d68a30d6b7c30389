# A comma where a document should begin.
, 0.3, 0]
