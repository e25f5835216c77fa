# The nine uses of conditions in the routing chapter of Apache Dubbo's user guide.
consumer: consumer://10.20.153.10/com.foo.BarService?application=web&zone=east
providers:
  - dubbo://172.22.3.11:20880/com.foo.BarService?application=shop&zone=east&lane=stable
  - dubbo://172.22.3.21:20880/com.foo.BarService?application=shop&zone=west&lane=stable
  - dubbo://172.22.3.91:20880/com.foo.BarService?application=shop&zone=east&lane=stable
  - dubbo://172.22.3.94:20880/com.foo.BarService?application=shop&zone=east&lane=canary
  - dubbo://172.22.3.97:20880/com.foo.BarService?application=shop&zone=west&lane=stable
  - dubbo://10.20.153.10:20880/com.foo.BarService?application=shop&zone=east&lane=stable
cases:
  - name: exclude staging, the staging host gets no calls
    rules: [{file: exclude-staging.rules}]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: allowlist, a listed consumer gets through
    rules: [{file: allowlist.rules}]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: allowlist, any other is blocked
    rules: [{file: allowlist.rules}]
    consumer: consumer://10.20.153.99/com.foo.BarService
    expect: []
  - name: blocklist, a listed consumer is blocked
    rules: [{file: blocklist.rules}]
    expect: []
  - name: blocklist, any other gets through
    rules: [{file: blocklist.rules}]
    consumer: consumer://10.20.153.99/com.foo.BarService
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: partial exposure, only the exposed hosts are used
    rules: [{file: partial-exposure.rules}]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880"]
  - name: reserved hosts, others stay off the reserved hosts
    rules: [{file: reserved-hosts.rules}]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "10.20.153.10:20880"]
  - name: reserved hosts, their owner uses every host
    rules: [{file: reserved-hosts.rules}]
    consumer: consumer://10.20.153.10/com.foo.BarService?application=checkout
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: read write split, a read
    rules: [{file: read-write-split.rules}]
    call: {method: findOrder}
    expect: ["172.22.3.11:20880", "172.22.3.21:20880"]
  - name: read write split, a write
    rules: [{file: read-write-split.rules}]
    call: {method: saveOrder}
    expect: ["172.22.3.94:20880", "172.22.3.97:20880"]
  - name: front back split, the front end
    rules: [{file: front-back-split.rules}]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.94:20880", "10.20.153.10:20880"]
  - name: front back split, the back office
    rules: [{file: front-back-split.rules}]
    consumer: consumer://10.20.153.10/com.foo.BarService?application=backoffice
    expect: ["172.22.3.91:20880", "172.22.3.97:20880"]
  - name: subnet isolation, a consumer outside
    rules: [{file: subnet-isolation.rules}]
    expect: ["10.20.153.10:20880"]
  - name: subnet isolation, a consumer inside
    rules: [{file: subnet-isolation.rules}]
    consumer: consumer://172.22.3.5/com.foo.BarService
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: same host, a host with a provider
    rules: [{file: same-host.rules}]
    expect: ["10.20.153.10:20880"]
  - name: same host, a host without one
    rules: [{file: same-host.rules}]
    consumer: consumer://10.20.153.99/com.foo.BarService
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.94:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
