"""Gives parts/tests.py `ReportJob.remove_folders` under the name that it imports."""

from collections.abc import Callable

from classifier.output.report.job import ReportJob


def folder_remover(job: ReportJob) -> Callable[[str], str]:
    return job.remove_folders
