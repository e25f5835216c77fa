version: 1
rules:
  # For every service, over HTTP and Dubbo alike.
  - name: lane
    file: lane.js
