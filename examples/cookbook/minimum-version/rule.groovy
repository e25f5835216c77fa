def least = invocation.getAttachment('min-version', '0')
invokers.findAll { routing.compareVersions(it.url.getParameter('app.version', '0'), least) >= 0 }
