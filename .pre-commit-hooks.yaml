- id: eider
  name: eider
  description: Check the types of Python code, with mypy's verdict
  entry: eider check
  language: node
  types_or: [python, pyi]
  require_serial: true
