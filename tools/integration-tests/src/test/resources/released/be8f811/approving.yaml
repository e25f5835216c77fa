version: 1
approvals: approved.yaml
