# What the public may see: nothing internal, and nothing that is not stable yet.
stages:
  - strip: x-internal
  - experimental: strip
  - validate
