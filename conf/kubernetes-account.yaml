# What the driver needs to start and remove its executors, in the namespace that this is applied to.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: zhat
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: zhat-driver
rules:
  - apiGroups: [""]
    resources: [pods, services, configmaps, persistentvolumeclaims]
    verbs: [create, get, list, watch, update, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: zhat-driver
subjects:
  - kind: ServiceAccount
    name: zhat
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: zhat-driver
