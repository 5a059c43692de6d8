# Settings for openapi-python-client, which knows a file only as application/octet-stream.
package_name_override: gridlife_client
content_type_overrides:
  application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: application/octet-stream
post_hooks: []
