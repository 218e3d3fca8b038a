apiVersion: v1
kind: Service
metadata:
  name: fitzroy-manager
spec:
  selector:
    app: fitzroy-manager
  ports:
    - name: grpc
      port: 50051
---
# A Job, as a run ends. A pod that is evicted or dies is replaced, and the new one resumes.
apiVersion: batch/v1
kind: Job
metadata:
  name: fitzroy-manager
spec:
  backoffLimit: 100
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions:
          - type: DisruptionTarget
      # Bad input stays bad.
      - action: FailJob
        onExitCodes:
          operator: In
          values: [2]
  # Waits for the old pod to be gone, as two managers cannot share a folder.
  podReplacementPolicy: Failed
  template:
    metadata:
      labels:
        app: fitzroy-manager
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
        # Otherwise each mount would open the join file, which holds the token, to the group.
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: manager
          image: my-fitness
          command:
            - sh
            - -c
            - |
              if [ -e "$RUN/run.json" ]; then
                fitzroy resume "$RUN" &
              else
                fitzroy manager "$@" --out "$RUN" &
              fi
              # A run that was interrupted must not count as the Job's success.
              trap 'kill $!; wait; exit 143' TERM
              wait $!
            - manager
          args:
            - fitness.ts
            - --max-trials=10000
            - --seed=1
            - --listen=0.0.0.0:50051
            - --health-listen=0.0.0.0:50052
          env:
            - name: RUN
              value: /runs/run-1
            - name: FITZROY_TOKEN
              valueFrom:
                secretKeyRef:
                  name: fitzroy
                  key: token
          ports:
            - name: grpc
              containerPort: 50051
            - name: health
              containerPort: 50052
          # A probe cannot send the token, so it has a port of its own.
          startupProbe:
            grpc:
              port: 50052
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            grpc:
              port: 50052
            timeoutSeconds: 10
          livenessProbe:
            grpc:
              port: 50052
            timeoutSeconds: 10
            periodSeconds: 30
            failureThreshold: 6
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
          volumeMounts:
            - name: runs
              mountPath: /runs
      volumes:
        - name: runs
          persistentVolumeClaim:
            claimName: fitzroy-runs
