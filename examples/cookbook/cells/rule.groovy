def cell = routing.lookup('tenants', invocation.getAttachment('tenant'), 'shared')
invokers.findAll { it.url.getParameter('cell') == cell }
