invokers.filter(p => p.url.host != '10.0.0.2')
