consumer: consumer://10.20.153.10/com.foo.BarService?application=web&zone=east
providers:
  - dubbo://172.22.3.11:20880/com.foo.BarService?application=shop&zone=east&lane=stable
  - dubbo://172.22.3.21:20880/com.foo.BarService?application=shop&zone=west&lane=stable
  - dubbo://172.22.3.91:20880/com.foo.BarService?application=shop&zone=east&lane=stable
  - dubbo://172.22.3.94:20880/com.foo.BarService?application=shop&zone=east&lane=canary
  - dubbo://172.22.3.97:20880/com.foo.BarService?application=shop&zone=west&lane=stable
  - dubbo://10.20.153.10:20880/com.foo.BarService?application=shop&zone=east&lane=stable
cases:
  - name: JavaScript, one user in twenty gets the canary
    rules: [{file: canary.js, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    expect: ["172.22.3.94:20880"]
  - name: JavaScript, the others get the stable lane
    rules: [{file: canary.js, runtime: true}]
    call: {method: findOrders, arguments: [1042]}
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: JavaScript, a tester asks for the canary
    rules: [{file: canary.js, runtime: true}]
    call: {method: findOrders, arguments: [1042], attachments: {lane: canary}}
    expect: ["172.22.3.94:20880"]
  - name: JavaScript, a canary that is down gets nobody
    rules: [{file: canary.js, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    unavailable: ["172.22.3.94:20880"]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: Groovy, one user in twenty gets the canary
    rules: [{file: canary.groovy, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    expect: ["172.22.3.94:20880"]
  - name: Groovy, the others get the stable lane
    rules: [{file: canary.groovy, runtime: true}]
    call: {method: findOrders, arguments: [1042]}
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: Groovy, a tester asks for the canary
    rules: [{file: canary.groovy, runtime: true}]
    call: {method: findOrders, arguments: [1042], attachments: {lane: canary}}
    expect: ["172.22.3.94:20880"]
  - name: Groovy, a canary that is down gets nobody
    rules: [{file: canary.groovy, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    unavailable: ["172.22.3.94:20880"]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: Ruby, one user in twenty gets the canary
    rules: [{file: canary.rb, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    expect: ["172.22.3.94:20880"]
  - name: Ruby, the others get the stable lane
    rules: [{file: canary.rb, runtime: true}]
    call: {method: findOrders, arguments: [1042]}
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
  - name: Ruby, a tester asks for the canary
    rules: [{file: canary.rb, runtime: true}]
    call: {method: findOrders, arguments: [1042], attachments: {lane: canary}}
    expect: ["172.22.3.94:20880"]
  - name: Ruby, a canary that is down gets nobody
    rules: [{file: canary.rb, runtime: true}]
    call: {method: findOrders, arguments: [1003]}
    unavailable: ["172.22.3.94:20880"]
    expect: ["172.22.3.11:20880", "172.22.3.21:20880", "172.22.3.91:20880", "172.22.3.97:20880", "10.20.153.10:20880"]
