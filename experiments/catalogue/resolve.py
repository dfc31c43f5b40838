"""From the domain and the instance that a user names to what the domain loads."""

from hyflex.catalogue.lookup import Folder, data_folder, fetch_command, locate

__all__ = ["Folder", "data_folder", "fetch_command", "resolve_instance"]


def resolve_instance(
    domain_name: str, text: str, base_dir: Folder = None, data_dir: Folder = None
) -> str:
    """Return what to hand to the domain's `load`: a file's absolute path, or else `text`."""
    from domains import REGISTRY

    return locate(REGISTRY.find(domain_name, base_dir), text, base_dir, data_dir)
