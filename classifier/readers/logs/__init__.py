"""Reads boring logs (ボーリング交換用データ), and places each sample in its log."""
