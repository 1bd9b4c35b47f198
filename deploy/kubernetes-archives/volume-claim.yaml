apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: huffd-archives
spec:
  # Add a storageClassName if the default class cannot be shared, or has no file locks.
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 100Gi
