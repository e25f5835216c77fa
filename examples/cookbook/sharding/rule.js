routing.pick(invokers, routing.bucket(invocation.getAttachment('user'), 256))
