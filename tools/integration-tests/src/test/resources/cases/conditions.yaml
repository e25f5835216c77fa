# Condition rules and the rule URL.
# Every address here is data: nothing connects to it.
consumer: consumer://10.20.153.10/com.foo.BarService?application=web&zone=east
providers:
  - dubbo://10.20.153.10:20880/com.foo.BarService?zone=east&weight=100
  - dubbo://10.20.153.11:20880/com.foo.BarService?zone=west&weight=50&env=gray
  - dubbo://172.22.3.15:20880/com.foo.BarService?zone=east&weight=200
  - tri://172.22.3.91:50051/com.foo.BarService?zone=west&weight=100
  - dubbo://172.22.3.95:20881/com.foo.BarService?default.zone=north&weight=10
cases:
  - name: one consumer to one provider
    rules: [{condition: "host = 10.20.153.10 => host = 10.20.153.11"}]
    expect: ["10.20.153.11:20880"]
  - name: exclude a staging host
    rules: [{condition: "=> host != 172.22.3.91"}]
    expect: ["10.20.153.10:20880", "10.20.153.11:20880", "172.22.3.15:20880", "172.22.3.95:20881"]
  - name: allowlist lets a listed consumer through
    rules: [{condition: "host != 10.20.153.10,10.20.153.11 =>"}]
    expect: &all ["10.20.153.10:20880", "10.20.153.11:20880", "172.22.3.15:20880", "172.22.3.91:50051", "172.22.3.95:20881"]
  - name: allowlist blocks any other consumer, without force
    consumer: consumer://10.20.153.99/com.foo.BarService?application=web
    rules: [{condition: "host != 10.20.153.10,10.20.153.11 =>"}]
    expect: []
  - name: blocklist
    rules: [{condition: "host = 10.20.153.10,10.20.153.11 =>"}]
    expect: []
  - name: expose part of a cluster
    rules: [{condition: "=> host = 172.22.3.1*,172.22.3.2*"}]
    expect: ["172.22.3.15:20880"]
  - name: reserve hosts for one application
    rules: [{condition: "application != kylin => host != 172.22.3.95,172.22.3.96"}]
    expect: ["10.20.153.10:20880", "10.20.153.11:20880", "172.22.3.15:20880", "172.22.3.91:50051"]
  - name: read and write split, a read
    rules: &split
      - {condition: "method = find*,list*,get*,is* => host = 172.22.3.91,172.22.3.95", runtime: true}
      - {condition: "method != find*,list*,get*,is* => host = 172.22.3.15", runtime: true}
    call: {method: listOrders}
    expect: ["172.22.3.91:50051", "172.22.3.95:20881"]
  - name: read and write split, a write
    rules: *split
    call: {method: saveOrder}
    expect: ["172.22.3.15:20880"]
  - name: front and back office split
    rules:
      - {condition: "application = bops => host = 172.22.3.91"}
      - {condition: "application != bops => host = 172.22.3.95"}
    expect: ["172.22.3.95:20881"]
  - name: keep outsiders off a subnet
    rules: [{condition: "host != 172.22.3.* => host != 172.22.3.*"}]
    expect: ["10.20.153.10:20880", "10.20.153.11:20880"]
  - name: same host only
    rules: [{condition: "=> host = $host"}]
    expect: ["10.20.153.10:20880"]
  - name: consumer parameter and a second test
    rules: [{condition: "=> zone = $zone & weight = 150~300"}]
    expect: ["172.22.3.15:20880"]
  - name: protocol and port
    rules: [{condition: "=> protocol = dubbo & port != 20880"}]
    expect: ["172.22.3.95:20881"]
  - name: argument and attachment
    rules: [{condition: "arguments[1] = vip & attachments[tenant] = t* => zone = west", runtime: true}]
    call: {method: find, arguments: [7, vip], attachments: {tenant: t42}}
    expect: ["10.20.153.11:20880", "172.22.3.91:50051"]
  - name: a default-prefixed parameter stands in
    rules: [{condition: "=> zone = north"}]
    expect: ["172.22.3.95:20881"]
  - name: a missing key satisfies not-equal
    note: Dubbo 3.2 and later differ.
    rules: [{condition: "=> env != gray", force: true}]
    expect: ["10.20.153.10:20880", "172.22.3.15:20880", "172.22.3.91:50051", "172.22.3.95:20881"]
  - name: side prefixes on keys
    rules: [{condition: "consumer.host = 10.20.* => provider.port = 50051"}]
    expect: ["172.22.3.91:50051"]
  - name: an empty result voids the rule
    rules: [{condition: "=> host = 10.9.9.9"}]
    expect: *all
  - name: force keeps an empty result
    rules: [{condition: "=> host = 10.9.9.9", force: true}]
    expect: []
  - name: a disabled rule does nothing
    rules: [{condition: "=> port = 50051", enabled: false}]
    expect: *all
  - name: the higher priority runs first
    note: Dubbo 2.x runs the lower first, against its guide.
    rules:
      - {condition: "=> port = 20881", priority: 1}
      - {condition: "=> port = 50051", priority: 9}
    expect: ["172.22.3.91:50051"]
  - name: rule URL
    rules: ["condition://0.0.0.0/com.foo.BarService?category=routers&dynamic=false&rule=host+%3D+10.20.153.10+%3D%3E+host+%3D+10.20.153.11"]
    expect: ["10.20.153.11:20880"]
  - name: rule URL as Dubbo Admin writes it
    rules: ["route://0.0.0.0/com.foo.BarService?category=routers&dynamic=false&router=condition&name=r1&rule=%3D%3E%20port%20%3D%2020881"]
    expect: ["172.22.3.95:20881"]
  - name: rule URL for another consumer host
    note: Dubbo ignores the host, against its guide.
    rules: ["condition://10.20.153.77/com.foo.BarService?category=routers&dynamic=false&rule=%3D%3E+port+%3D+20881"]
    expect: *all
  - name: rule URL for another service
    rules: ["condition://0.0.0.0/com.foo.OtherService?category=routers&dynamic=false&rule=%3D%3E+port+%3D+20881"]
    expect: *all
  - name: a malformed rule is refused and the others still run
    rules:
      - {condition: "= 10.20.153.10 => host"}
      - {condition: "=> port = 50051"}
    expectError: syntax
    expect: ["172.22.3.91:50051"]
