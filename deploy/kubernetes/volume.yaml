# The run's folder. Only the manager mounts it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: fitzroy-runs
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 5Gi
