consumer: consumer://10.0.0.99/com.foo.Orders
providers:
  - 10.0.0.1:20880?timestamp=1700000000000
  - 10.0.0.2:20880?timestamp=1798761600000
cases:
  - name: after five minutes it has half of a fifth
    call: {attachments: {user: $id}, at: 2027-01-01T00:05:00Z}
    expectShare: {to: ["10.0.0.2:20880"], percent: 10, within: 1}
  - name: after ten it has its half
    call: {attachments: {user: $id}, at: 2027-01-01T00:10:00Z}
    expectShare: {to: ["10.0.0.2:20880"], percent: 50, within: 0}
