"""Tables as people and spreadsheets write them: of edges, of weights or of costs."""
