# Dubbo accepts arguments[n].name, ignores the suffix and compares the whole argument.
consumer: consumer://10.1.0.9/org.example.Stock?application=till
providers:
  - dubbo://10.2.0.1:20880/org.example.Stock?application=depot&site=north
  - dubbo://10.2.0.2:20880/org.example.Stock?application=depot&site=south&dubbo.tag=trial
cases:
  - name: as Dubbo runs it
    rules:
      - {condition: "arguments[0].sku = 42 => site = south", runtime: true}
    call: {arguments: [42]}
    expect: ["10.2.0.2:20880"]
  - name: as its author described it
    rules:
      - {condition: "arguments[0].sku = 42 => site = south", runtime: true}
    call: {arguments: [{sku: 42}]}
    expect: ["10.2.0.2:20880"]
