- id: zipdoc-normalize
  name: documents are in stored form
  description: Fails if a document is staged compressed, as it is where zipdoc is not installed.
  entry: zipdoc normalize --check
  language: node
  pass_filenames: false
  always_run: true
- id: zipdoc-resolve
  name: documents hold no merge conflict
  description: Fails if a document still holds the marks of a merge conflict.
  entry: zipdoc resolve --check
  language: node
  pass_filenames: false
  always_run: true
