site_name: lazymc
site_description: Fast exact clique search
use_directory_urls: false # so that the site also opens from a folder
strict: true
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
hooks: [scripts/site_hooks.py]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]

markdown_extensions:
  - pymdownx.escapeall # as GitHub reads backslashes
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            allow_inspection: false # the source is enough, so nothing is compiled
            filters: ["!^_"]
            members_order: source
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Start here: index.md
  - Using it:
      - command-line.md
      - python.md
      - cpp.md
      - tables.md
      - formats.md
      - networkx.md
      - threads.md
      - long-runs.md
  - Questions:
      - weighted-cliques.md
      - applications.md
      - independent-sets.md
      - maximal-cliques.md
      - k-cliques.md
      - limits.md
  - Methods and evidence:
      - algorithms.md
      - correctness.md
      - performance.md
      - ablations.md
      - reproduction.md
  - Reference:
      - api.md
      - changelog.md
  - Developing:
      - building.md
      - architecture.md
      - benchmarks.md
