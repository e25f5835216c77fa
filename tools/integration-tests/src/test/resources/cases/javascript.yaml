# Every address is data: nothing connects to it.
consumer: consumer://10.1.0.9/com.foo.BarService?application=web&zone=east
providers:
  - dubbo://10.1.0.1:20880/com.foo.BarService?zone=east&weight=100
  - dubbo://10.1.0.2:20881/com.foo.BarService?zone=west&weight=50&env=gray
  - dubbo://10.1.0.3:20880/com.foo.BarService?zone=east&weight=200
cases:
  - name: a declaration followed by its arguments is a call
    note: The Dubbo guide's form. Dubbo on Nashorn never calls the function and keeps every provider.
    rules:
      - script: |
          function route(invokers) {
            var kept = new java.util.ArrayList(invokers.size());
            for (n = 0; n < invokers.size(); n++) {
              var candidate = invokers.get(n);
              if ("10.1.0.2".equals(candidate.getUrl().getHost())) kept.add(candidate);
            }
            return kept;
          } (invokers); // 立即执行
    expect: ["10.1.0.2:20881"]
  - name: immediately invoked function
    rules:
      - runtime: true
        script: |
          (function (all, call) {
            var kept = new java.util.ArrayList();
            var port = call.getMethodName().equals("pay") ? 20881 : 20880;
            for (var n = 0; n < all.length; n++) if (all[n].getUrl().getPort() == port) kept.add(all[n]);
            return kept;
          }(invokers, invocation));
    call: {method: pay}
    expect: ["10.1.0.2:20881"]
  - name: declaration, then a call; availability
    rules:
      - runtime: true
        script: |
          function up(list) {
            var kept = new java.util.ArrayList();
            for (n = 0; n < list.size(); n++) if (list.get(n).isAvailable()) kept.add(list.get(n));
            return kept;
          };
          up(invokers);
    unavailable: ["10.1.0.1:20880"]
    expect: ["10.1.0.2:20881", "10.1.0.3:20880"]
  - name: a lone route function is called, its parameters bound by name
    rules:
      - runtime: true
        script: |
          function route(invokers, url, invocation) {
            const zone = invocation.getArguments()[0] % 2 == 0 ? url.getParameter("zone") : "west";
            return invokers.filter(p => p.getUrl().getParameter("zone") === zone);
          }
    call: {method: find, arguments: [42]}
    expect: ["10.1.0.1:20880", "10.1.0.3:20880"]
  - name: top-level return; an attachment read through context
    rules:
      - runtime: true
        script: |
          var kept = [];
          for (var p of invokers) if (p.getUrl().getParameter("env", "prod") == context.getAttachment("env")) kept.push(p);
          return kept;
    call: {method: find, attachments: {env: gray}}
    expect: ["10.1.0.2:20881"]
  - name: full-width brackets from a Chinese keyboard
    rules: [{script: "（function (list) { return [list.get(2)]; } (invokers)）;"}]
    expect: ["10.1.0.3:20880"]
  - name: a getter on a structured argument
    rules: [{runtime: true, script: "invocation.getArguments()[0].getOrgId() == 1 ? [invokers.get(0)] : invokers"}]
    call: {method: createUser, arguments: [{orgId: 1}]}
    expect: ["10.1.0.1:20880"]
  - name: the result keeps the providers' order, once each
    rules: [{script: "var l = new java.util.ArrayList(); l.add(invokers.get(2)); l.add(invokers.get(0)); l.add(invokers.get(2)); l.toArray()"}]
    expect: ["10.1.0.1:20880", "10.1.0.3:20880"]
  - name: an empty result voids the rule
    note: Dubbo ignores force for scripts, against its guide.
    rules: [{script: "new java.util.ArrayList()"}]
    expect: &all ["10.1.0.1:20880", "10.1.0.2:20881", "10.1.0.3:20880"]
  - name: force keeps an empty result
    rules: [{script: "new java.util.ArrayList()", force: true}]
    expect: []
  - name: a script after a condition sees only what is left
    rules:
      - {script: "[invokers.get(invokers.size() - 1)]", priority: 1}
      - {condition: "=> weight = 1~100", priority: 2}
    expect: ["10.1.0.2:20881"]
  - name: script URL with the default type
    rules: ["script://0.0.0.0/com.foo.BarService?category=routers&dynamic=false&rule=%5Binvokers.get%280+%2B+1%29%5D"]
    expect: ["10.1.0.2:20881"]
  - name: a result that is no list
    rules: [{script: "'10.1.0.1'"}]
    expectError: failed
    expect: *all
  - name: a loop whose counter never moves
    rules: [{script: "var l = []; for (var n = 0; n < invokers.size(); n) l.push(invokers.get(n)); l"}]
    expectError: limit
    expect: *all
  - name: a class outside the allowlist
    rules: [{script: "new java.io.File('.').exists() ? [invokers.get(0)] : invokers"}]
    expectError: denied
    expect: *all
