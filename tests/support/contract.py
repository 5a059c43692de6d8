"""Reading the OpenAPI document."""

from dataclasses import dataclass

from gridlife.kit.contract import schema_name


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    spec: dict

    @property
    def id(self):
        return self.spec["operationId"]

    @property
    def parameters(self):
        return {each["name"]: each for each in self.spec.get("parameters", [])}

    @property
    def body(self):
        """What describes the request's body; empty if it has none."""
        return next(iter(self.spec.get("requestBody", {}).get("content", {}).values()), {})

    @property
    def status(self):
        return min(status for status in self.spec["responses"] if status.startswith("2"))

    @property
    def answer(self):
        """The name of the answer's schema; empty for a file, a union or no answer."""
        content = self.spec["responses"][self.status].get("content", {})
        return schema_name(content.get("application/json", {}).get("schema", {}))


class Contract:
    def __init__(self, document):
        self.document = document
        self.schemas = document["components"]["schemas"]
        self.operations = [
            Operation(method.upper(), path, spec)
            for path, methods in document["paths"].items()
            for method, spec in methods.items()
        ]

    def fields(self, name):
        return self.schemas.get(name, {}).get("properties", {})

    def examples(self, name):
        return self.schemas.get(name, {}).get("examples", [])

    def request_example(self, operation):
        if "example" in operation.body:
            return operation.body["example"]
        return next(iter(self.examples(schema_name(operation.body.get("schema", {})))), None)
