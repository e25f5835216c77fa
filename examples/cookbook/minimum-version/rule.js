const least = invocation.getAttachment('min-version', '0');
invokers.filter(p => routing.compareVersions(p.url.getParameter('app.version', '0'), least) >= 0)
