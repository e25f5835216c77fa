invokers.findAll { it.url.host != '10.0.0.2' }
