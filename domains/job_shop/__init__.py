"""The job shop: schedule jobs that each visit the machines in an order of their own."""

from domains.job_shop.domain import JobShop

__all__ = ["JobShop"]
