# Values that have no text of their own, or no order between them. The lists are those that plain Groovy gives.
consumer: consumer://10.5.0.9/com.foo.BarService
providers: ['dubbo://10.5.0.1:20880/com.foo.BarService', 'dubbo://10.5.0.2:20881/com.foo.BarService']
cases:
- name: js-address-of-bytes
  rules: [{script: "java.lang.String.valueOf('a'.getBytes()); invokers"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: denied
- name: js-address-of-letters
  rules: [{script: "java.util.Objects.toString('a'.toCharArray()); invokers"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: denied
- name: groovy-address-of-bytes
  rules: [{type: groovy, script: "new StringBuilder().append('a'.getBytes()); invokers"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: denied
- name: groovy-text-of-letters
  rules: [{type: groovy, script: "String.valueOf('ab'.toCharArray()) + Objects.toString(1) == 'ab1' ? [invokers[1]] : []"}]
  expect: ['10.5.0.2:20881']
- name: groovy-numbers-minus-a-long-text
  rules: [{type: groovy, script: "((1..3000).toList() - 'x' * 10000).size() == 3000 ? [invokers[1]] : []"}]
  expect: ['10.5.0.2:20881']
- name: groovy-mixed-items
  rules:
  - type: groovy
    script: |
      def all = [97, 'a', 2, 2.0, 'bc', true, [2], ['bc'], null, 2L, 'bc']
      def got = [all.count(2), all.count('a'), all - 2, all - ['bc', [2], null], all.unique(false)]
      "$got" == '[3, 2, [97, a, bc, true, [2], [bc], null, bc], [97, a, 2, 2.0, true, [bc], 2], [97, 2, bc, true, [2], [bc], null]]' ? [invokers[1]] : []
  expect: ['10.5.0.2:20881']
- name: ruby-year-out-of-range
  rules: [{type: ruby, script: "Time.new(2**31 - 1, 2, 2); invokers"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: denied
- name: groovy-position-beyond-an-array
  rules: [{type: groovy, script: "'a'.split(':')[1] == 'b' ? [invokers[0]] : [invokers[1]]"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: failed
- name: groovy-positions-beyond-an-array
  rules: [{type: groovy, script: "'a'.bytes[0, 3]; [invokers[1]]"}]
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
  expectError: failed
- name: groovy-range-in-a-text
  rules: [{type: groovy, script: "\"${1..3} ${[1..3]}\" == '[1, 2, 3] [1..3]' ? [invokers[1]] : []"}]
  expect: ['10.5.0.2:20881']
- name: groovy-array-as-a-set
  rules: [{type: groovy, script: "Set kept = 'b,a'.split(','); ('b,a'.split(',') as Set).join() + kept.join() == 'abba' ? [invokers[1]] : []"}]
  expect: ['10.5.0.2:20881']
- name: js-wrapped-map-sorted-by-numbers
  rules: [{script: "var lanes = new java.util.TreeMap(); lanes.put(1, 'v'); java.util.Collections.unmodifiableMap(lanes).get(1) == 'v' ? [invokers[1]] : []"}]
  expect: ['10.5.0.2:20881']
