# Run with --policy leaks-policy.yaml and JAVA_OPTS='-Duser.language=tr -Duser.country=TR -Duser.timezone=Asia/Tokyo'.
# The notes give the causes at eb8ae38.
consumer: consumer://10.5.0.9/com.foo.BarService?application=shop&zone=b
providers: ['dubbo://10.5.0.1:20880/com.foo.BarService?zone=a&default.owner=ann&find.owner=bob', 'dubbo://10.5.0.2:20881/com.foo.BarService?zone=b']
cases:
- name: groovy-clock-through-a-short-year
  note: ClockStandIns.parse takes Yyy for three letters of a year. The century follows the clock; a binary search gave the time to the millisecond under strict.
  rules:
  - type: groovy
    script: |-
      def f = new java.text.SimpleDateFormat('MMddYyy')
      (f.parse('0101040').time > 0) ? [invokers[1]] : [invokers[0]]
    runtime: true
    force: true
  expectError: denied
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
- name: js-address-in-a-message
  note: The JDK prints both values, and Throwable#getMessage hands that over. An identity hash is a random number under strict. All three languages. A denial is right too.
  rules:
  - type: javascript
    script: |-
      var m = '';
      try { java.util.stream.Stream.of(new java.util.zip.CRC32(), new java.util.zip.CRC32()).collect(java.util.stream.Collectors.toMap(x => 1, x => x)) } catch (e) { m = e.message }
      (m.includes('CRC32@')) ? [invokers[1]] : [invokers[0]]
    runtime: true
    force: true
  expect: ['10.5.0.1:20880']
- name: groovy-identity-order-in-a-finisher
  note: JavaWeigher.requirePlainOrder sees only the final result. A denial is right too.
  rules:
  - type: groovy
    script: |-
      import java.util.stream.Collectors
      def f() { (1..20).collect { new StringBuilder('' + it) }.stream().collect(Collectors.collectingAndThen(Collectors.toSet(), { it.toList() })).toString() }
      (f() != f()) ? [invokers[1]] : [invokers[0]]
    runtime: true
    force: true
  expectError: denied
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
- name: groovy-denied-tostring
  note: JavaValues.hasText and JavaWeigher.print never ask for Invoker.toString. The text has the whole URL, even with URL.* and Invoker.getUrl denied.
  rules:
  - {type: groovy, script: '(('''' + invokers[0]).contains(''zone=a'')) ? [invokers[1]] : [invokers[0]]', runtime: true, force: true}
  expectError: denied
  expect: ['10.5.0.1:20880', '10.5.0.2:20881']
- name: hidden-parameter-by-default
  note: ServiceUrl.without drops only the exact name, and ServiceUrl.parameter falls back on default.owner.
  rules:
  - {type: javascript, script: '(invokers[0].url.getParameter(''owner'') == ''ann'') ? [invokers[1]] : [invokers[0]]', runtime: true, force: true}
  expect: ['10.5.0.1:20880']
- name: groovy-default-locale-in-a-format
  note: scripts.md says that formats use the root locale. ofPattern has no stand-in; nor has SimpleDateFormat.new, and TextBuiltins' Date.format sets none.
  rules:
  - {type: groovy, script: '(java.time.LocalDate.of(2020, 1, 6).format(java.time.format.DateTimeFormatter.ofPattern(''EEEE'')) == ''Pazartesi'') ? [invokers[1]] : [invokers[0]]', runtime: true, force: true}
  expect: ['10.5.0.1:20880']
- name: groovy-default-locale-in-lower-case
  note: String#toLowerCase uses the default locale, and the derived read (Texts.apply, LOWER) uses the root.
  rules:
  - {type: groovy, script: '(''TITLE''.toLowerCase() != ''title'') ? [invokers[1]] : [invokers[0]]', runtime: true, force: true}
  expect: ['10.5.0.1:20880']
- name: groovy-marks-pass-a-limit
  note: Marks.cover evaluates each expanded term inside the run, so the cache makes this fail with a limit. It passes with cacheBytes(0).
  rules:
  - type: groovy
    script: |-
      def k = invocation.getAttachment('v')
      def v = routing.compareVersions(k, k) + k.length()
      def v2 = v + v; def v4 = v2 + v2
      def w = v4 + v4 + v2 + v
      def n = 0
      for (int i = 1; i <= 20; i++) {
        if (w == -1 * i) n++
        if (w == -23 * i) n++
        if (w == -29 * i) n++
        if (w == -31 * i) n++
        if (w == -37 * i) n++
        if (w == -41 * i) n++
        if (w == -43 * i) n++
        if (w == -47 * i) n++
        if (w == -53 * i) n++
      }
      [invokers[1]]
    runtime: true
    force: true
  call:
    arguments: [2]
    attachments: {v: 0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0.0}
  expect: ['10.5.0.2:20881']
