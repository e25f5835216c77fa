routing.between('02:00', '04:00', 'Europe/Berlin') ? invokers.filter(p => p.url.getParameter('zone') != 'b') : invokers
