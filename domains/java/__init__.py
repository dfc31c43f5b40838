"""The original Java HyFlex domains, from the user's own jars."""

from domains.java.domain import Java

__all__ = ["Java"]
