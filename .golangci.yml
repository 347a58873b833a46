version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - errorlint
    - nilerr
    - unconvert
    - unparam
  exclusions:
    generated: strict
formatters:
  enable:
    - gofmt
