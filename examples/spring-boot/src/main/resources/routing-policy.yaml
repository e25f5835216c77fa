version: 1
isolation: process
