version: 1
languages: [javascript]
isolation: process
