input: api/openapi.yaml
outputs:
  internal:
    file: dist/internal.yaml
    stages:
      - experimental: annotate
      - validate
  preview:
    file: dist/preview.yaml
    from: internal
    stages:
      - strip: x-internal
      - validate
  public:
    file: dist/public.yaml
    from: preview
    stages:
      - experimental: strip
      - validate
