"""The workbench is one web page and the Python that answers it. Start reading at workbench.py.

The page keeps the user's work (work.py) and sends it with each request. The answers are the same
whether they come from `soilclass serve` (app.py) or from Python running inside the page.
"""
