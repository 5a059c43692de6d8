from gridlife.assets.register_import import report
from gridlife.assets.register_import.files import import_file
from gridlife.assets.register_import.schemas import (
    RegisterFileOptions,
    RegisterImportResult,
    RegisterUpsert,
)
from gridlife.assets.register_import.upsert import upsert
from gridlife.core.jobs.kinds import Import
from gridlife.kit.roles import EDITORS
from gridlife.kit.routing import Db, Routes

routes = Routes("Register")


@routes.create("/register/upsert", EDITORS, status_code=200)
def upsert_register(body: RegisterUpsert, db: Db) -> RegisterImportResult:
    """Create and correct many lines, pylons and components at once, as `imports/register` does.

    Bad rows are listed in the answer, whose `applied` tells whether anything was stored.
    """
    return upsert(db, body.rows, body)


REGISTER_IMPORT = Import(
    name="register-import",
    path="register",
    summary="Take in lines, pylons and components from a CSV, TSV, xlsx or GeoJSON file.",
    inputs=RegisterFileOptions,
    result=RegisterImportResult,
    run=import_file,
    report=report.page,
    sheets=report.sheets,
)
