apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - volume.yaml
  - manager.yaml
  - workers.yaml
images:
  # Set newName to where your cluster pulls from.
  - name: my-fitness
    newName: my-fitness
    newTag: "1"
secretGenerator:
  # Make the file with: openssl rand -hex 24 > token
  - name: fitzroy
    files:
      - token
