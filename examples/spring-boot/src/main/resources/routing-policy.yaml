version: 1
isolation: confined
