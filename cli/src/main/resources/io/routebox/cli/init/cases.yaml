# yaml-language-server: $schema=.routebox/cases.schema.json
consumer: consumer://10.0.0.99/shop
providers:
  - 10.0.0.1:20880?lane=stable
  - 10.0.0.2:20880?lane=stable
  - 10.0.0.3:20880?lane=canary
cases:
  - name: five users in a hundred get the canary
    call: {attachments: {x-user: $id}}
    expectShare: {to: ["10.0.0.3:20880"], percent: 5, within: 1}
  - name: a call without a user is stable
    expect: ["10.0.0.1:20880", "10.0.0.2:20880"]
  - name: without a canary, its users are served too
    call: {attachments: {x-user: $id}}
    down: ["10.0.0.3:20880"]
    expectShare: {to: ["10.0.0.1:20880", "10.0.0.2:20880"], percent: 100, within: 0}
