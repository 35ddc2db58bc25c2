"""Unpacking a zip within the size limit."""

from zipfile import ZipFile, ZipInfo

from tuflp_core.io.files.inputs import refuse_too_large


def refuse_oversize(archive: ZipFile, name: str) -> None:
    """By the sizes that the zip states, to which `unpacked` holds it."""
    refuse_too_large(name, sum(member.file_size for member in archive.infolist()), "unpacks to")


def unpacked(archive: ZipFile, member: str | ZipInfo) -> bytes:
    """Never more than its stated size. `ZipFile.read` inflates a gigabyte before it looks."""
    info = archive.getinfo(member) if isinstance(member, str) else member
    with archive.open(info) as file:
        return file.read(info.file_size + 1)  # reaching the end has the checksum tested
