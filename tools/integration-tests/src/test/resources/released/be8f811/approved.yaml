# The scripts that may run. Maintained by 'routebox approve'.
version: 1
approved:
  - hash: sha256:8dff1b23d114f4ac675a14c5ce5a74e94cfa49cd983d5d7899d623ea68944396
    note: "canary/canary.groovy"
  - hash: sha256:3d2c0888921665838647ad7b8b5ed59aa3616d255d58ed261461b2763fb697f1
    note: "canary/canary.js"
  - hash: sha256:b0de5e5d1eff64ffa3c564c93130479bf5c27e0feb3f8ff17bcb8bc5fc776ac4
    note: "canary/canary.rb"
