"""The permutation flow shop: order the jobs so that the last one finishes early."""

from domains.flow_shop.domain import FlowShop

__all__ = ["FlowShop"]
