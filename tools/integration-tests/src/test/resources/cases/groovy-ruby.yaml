# Every address is data: nothing connects to it.
consumer: consumer://10.1.0.9/com.foo.BarService?application=web&zone=east
providers:
  - dubbo://10.1.0.1:20880/com.foo.BarService?zone=east&weight=100
  - dubbo://10.1.0.2:20881/com.foo.BarService?zone=west&weight=50&env=gray
  - dubbo://10.1.0.3:20880/com.foo.BarService?zone=east&weight=200
cases:
  - name: groovy, closure and property access
    rules: [{type: groovy, runtime: true, script: "invokers.findAll { it.url.getParameter('zone') == invocation.getAttachment('zone') }"}]
    call: {method: find, attachments: {zone: west}}
    expect: ["10.1.0.2:20881"]
  - name: groovy, Java style with imports and declared types
    rules:
      - type: groovy
        script: |
          import org.apache.dubbo.rpc.Invoker
          List<Invoker> route(List<Invoker> all) {
            List<Invoker> kept = new ArrayList<>()
            for (Invoker candidate : all) {
              int weight = Integer.parseInt(candidate.getUrl().getParameter("weight"))
              if (weight >= 100) kept.add(candidate)
            }
            return kept
          }
          route(invokers)
    expect: ["10.1.0.1:20880", "10.1.0.3:20880"]
  - name: groovy, a lone route method; regex and interpolation
    rules:
      - type: groovy
        script: |
          def route(invokers) {
            invokers.findAll { "${it.url.host}:${it.url.port}" ==~ /.*\.[23]:20880/ }
          }
    expect: ["10.1.0.3:20880"]
  - name: groovy, endless loop
    rules: [{type: groovy, script: "while (true) { try { invokers.size() } catch (Throwable ignored) {} }"}]
    expectError: limit
    expect: &all ["10.1.0.1:20880", "10.1.0.2:20881", "10.1.0.3:20880"]
  - name: groovy, a class outside the allowlist
    rules: [{type: groovy, script: "new File('.').exists() ? [invokers[0]] : invokers"}]
    expectError: denied
    expect: *all
  - name: ruby, Java names
    rules: [{type: jruby, runtime: true, script: "invokers.select { |p| p.getUrl.getParameter('zone') == invocation.getAttachment('zone') }"}]
    call: {method: find, attachments: {zone: west}}
    expect: ["10.1.0.2:20881"]
  - name: ruby, Ruby names in a lone route method
    rules:
      - type: ruby
        script: |
          def route(invokers)
            [invokers.select(&:available?).max_by { |p| p.url.get_parameter("weight").to_i }]
          end
    expect: ["10.1.0.3:20880"]
  - name: ruby, endless loop
    rules: [{type: jruby, script: "loop { begin; invokers.size; rescue Exception; end }"}]
    expectError: limit
    expect: *all
  - name: ruby, a class outside the allowlist
    rules: [{type: jruby, script: "File.exist?('.') ? [invokers[0]] : invokers"}]
    expectError: denied
    expect: *all
  - name: a language that is not installed
    rules: [{type: python, script: "invokers"}]
    expectError: unsupported
    expect: *all
