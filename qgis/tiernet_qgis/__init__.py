"""Tiernet's plug-in for QGIS. `command`, `program` and `session` work without QGIS."""


def classFactory(iface: object) -> object:
    from .plugin import Plugin

    return Plugin()
