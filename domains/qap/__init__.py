"""The quadratic assignment problem, in QAPLIB's form."""

from domains.qap.domain import QAP

__all__ = ["QAP"]
