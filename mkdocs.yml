site_name: shoplab
site_description: Shop scheduling with checked schedules and proven bounds
site_dir: build/site
# Plain .html addresses, so that the site opens from a folder too.
use_directory_urls: false
strict: true
exclude_docs: hooks/
not_in_nav: repository/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

# index.md is the README, and the hooks write the pages under reference/ and repository/.
hooks:
  - docs/hooks/reference.py
  - docs/hooks/repository.py

nav:
  - Home: index.md
  - Planning:
      - concepts.md
      - real-shops.md
      - tables.md
      - files.md
      - plans.md
  - Solving:
      - methods.md
      - bounds.md
      - pyjobshop.md
  - Research:
      - verifying.md
      - programs.md
      - experiments.md
      - landscapes.md
      - papers.md
      - reproductions.md
  - benchmarks.md
  - API reference:
      - Overview: api.md
      - reference/shoplab.md
      - reference/instances.md
      - reference/methods.md
      - reference/baselines.md
      - reference/interop.md
      - reference/validation.md
      - reference/reports.md
      - reference/experiments.md
      - reference/landscape.md
  - architecture.md

theme:
  name: material
  font: false # no request leaves the site
  features: [content.code.copy, navigation.sections]

markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [unpack_typeddict]
            docstring_section_style: list
            docstring_options: { warn_missing_types: false }
            separate_signature: true
            show_if_no_docstring: true
            show_attribute_values: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
