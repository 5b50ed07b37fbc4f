site_name: polaraut
site_description: The symmetries of polar codes
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]
hooks: [docs/api/hook.py]
exclude_docs: |
  api/hook.py
  __pycache__/
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [build/tree]
          options:
            docstring_style: null
            separate_signature: true
            merge_init_into_class: true
            show_source: false
            show_root_heading: true
            show_root_full_path: false
            heading_level: 2
            members_order: source
            inherited_members: [decode]
            filters: ["!^_", "!^(decode_blocks|describe_whole|decode_counting|vote|vote_as_all|quantized|on_blocks|decode_preferring|word_equations|read|modifier|suffix|packed_generator|fill|decode_permuted|decode_drawn|valid_lanes|tables_from|batch_blocks|tables|options)$"]
markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Start: index.md
  - Use:
      - conventions.md
      - codes.md
      - commands.md
      - files.md
      - limits.md
  - Algebra:
      - symbolic.md
      - enumeration.md
      - groups.md
      - weights.md
  - Decoding:
      - decoders.md
      - hardware.md
      - studies.md
      - rare.md
      - bounds.md
      - figures.md
      - stores.md
      - own.md
      - design.md
      - atlas.md
      - performance.md
  - The paper:
      - paper.md
      - findings.md
      - shear-proof.md
      - claims.md
      - paper-map.md
  - Teaching:
      - lessons/index.md
      - explorer.md
      - pictures.md
  - Reference:
      - api/algebra.md
      - api/decoding.md
      - api/proofs.md
      - api/views.md
      - architecture.md
