"""Works laboratory tests through from their readings. It knows nothing of files or of the rules in use.

methods/ has one module a test, and lab_test.py says what such a module declares. sample_tests.py
runs them for every command. The other modules and folders hold what several tests share.
"""
