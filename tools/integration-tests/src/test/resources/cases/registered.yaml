# Stay in the zone unless under half of it is up.
consumer: consumer://10.0.0.9/Shop?zone=a
providers: ['dubbo://10.0.0.1:1/Shop?zone=a', 'dubbo://10.0.0.2:1/Shop?zone=a', 'dubbo://10.0.0.3:1/Shop?zone=a', 'dubbo://10.0.0.4:1/Shop?zone=b']
cases:
- name: javascript, with one of three down
  rules: [{type: javascript, runtime: true, script: "const own = p => p.url.getParameter('zone') == 'a'; const up = invokers.filter(own); up.length * 2 < routing.registered().filter(own).length ? invokers : up"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1"]
- name: javascript, with two of three down
  rules: [{type: javascript, runtime: true, script: "const own = p => p.url.getParameter('zone') == 'a'; const up = invokers.filter(own); up.length * 2 < routing.registered().filter(own).length ? invokers : up"}]
  down: ["10.0.0.1:1", "10.0.0.2:1"]
  expect: ["10.0.0.3:1", "10.0.0.4:1"]
- name: javascript cannot select one that is down
  rules: [{type: javascript, runtime: true, script: "routing.registered()"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1", "10.0.0.4:1"]
  expectError: failed
- name: javascript sees whether those that a rule removed are available
  rules: [{condition: '=> zone = a', priority: 1}, {type: javascript, runtime: true, script: "routing.registered().filter(p => p.isAvailable()).length == 3 ? [invokers[0]] : invokers"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1"]
- name: groovy, with one of three down
  rules: [{type: groovy, runtime: true, script: "def own = { it.url.getParameter('zone') == 'a' }; def up = invokers.findAll(own); up.size() * 2 < routing.registered().count(own) ? invokers : up"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1"]
- name: groovy, with two of three down
  rules: [{type: groovy, runtime: true, script: "def own = { it.url.getParameter('zone') == 'a' }; def up = invokers.findAll(own); up.size() * 2 < routing.registered().count(own) ? invokers : up"}]
  down: ["10.0.0.1:1", "10.0.0.2:1"]
  expect: ["10.0.0.3:1", "10.0.0.4:1"]
- name: groovy cannot select one that is down
  rules: [{type: groovy, runtime: true, script: "routing.registered()"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1", "10.0.0.4:1"]
  expectError: failed
- name: groovy sees whether those that a rule removed are available
  rules: [{condition: '=> zone = a', priority: 1}, {type: groovy, runtime: true, script: "routing.registered().count { it.available } == 3 ? [invokers[0]] : invokers"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1"]
- name: ruby, with one of three down
  rules: [{type: ruby, runtime: true, script: "own = ->(p) { p.url.get_parameter('zone') == 'a' }; up = invokers.select(&own); up.size * 2 < routing.registered.count(&own) ? invokers : up"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1"]
- name: ruby, with two of three down
  rules: [{type: ruby, runtime: true, script: "own = ->(p) { p.url.get_parameter('zone') == 'a' }; up = invokers.select(&own); up.size * 2 < routing.registered.count(&own) ? invokers : up"}]
  down: ["10.0.0.1:1", "10.0.0.2:1"]
  expect: ["10.0.0.3:1", "10.0.0.4:1"]
- name: ruby cannot select one that is down
  rules: [{type: ruby, runtime: true, script: "routing.registered"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1", "10.0.0.3:1", "10.0.0.4:1"]
  expectError: failed
- name: ruby sees whether those that a rule removed are available
  rules: [{condition: '=> zone = a', priority: 1}, {type: ruby, runtime: true, script: "routing.registered.count(&:available?) == 3 ? [invokers[0]] : invokers"}]
  down: ["10.0.0.1:1"]
  expect: ["10.0.0.2:1"]
